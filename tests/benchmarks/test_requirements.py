"""What `make versions` takes as a version of a dependency."""

import pytest
from benchmarks.common.commits import Refused
from benchmarks.regress.requirements import requirement


@pytest.mark.parametrize(
    ("given", "for_pip"),
    [
        ("", "qiskit"),
        ("2.2.3", "qiskit==2.2.3"),
        ("https://example.org/q.git@main", "qiskit @ git+https://example.org/q.git@main"),
        ("git+https://me:secret@example.org/q", "qiskit @ git+https://me:secret@example.org/q"),
        ("file:///srv/q", "qiskit @ git+file://localhost/srv/q"),
        ("git@example.org:o/q.git", "qiskit @ git+ssh://git@example.org/o/q.git"),
        ("https://example.org/q.whl?secret", "qiskit @ https://example.org/q.whl?secret"),
    ],
)
def test_a_version_or_a_url_reaches_pip_and_no_credential_is_shown(given, for_pip):
    found = requirement("qiskit", given)
    assert found.for_pip == for_pip
    assert "secret" not in str(found)


def test_a_path_must_exist(tmp_path):
    folder = tmp_path / "my build"
    with pytest.raises(Refused, match="no file or folder has that name"):
        requirement("qiskit", str(folder))
    folder.mkdir()
    assert requirement("qiskit", str(folder)).for_pip == f"qiskit @ {folder.as_uri()}"
