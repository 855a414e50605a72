"""A damaged cache, a package that does not load and an absurd number each get a plain outcome."""

import os
import subprocess
import sys

import pytest

import qsubstr

LPS = "lps", "--strings", "xabbay", "--solver"


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_cut_off_cache_is_compiled_again(run, tmp_path, ending):
    env = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    run(*LPS, "manacher", env=env)
    sizes = {file: file.stat().st_size for file in tmp_path.rglob(f"*.{ending}")}
    assert sizes
    for file, size in sizes.items():
        os.truncate(file, size // 2)
    assert '"abba"' in run(*LPS, "manacher", env=env).stdout
    assert all(file.stat().st_size > size * 0.9 for file, size in sizes.items())


@pytest.fixture(params=["ImportError('x.so: failed to map segment')", "OSError('x.so is damaged')"])
def broken(tmp_path, request):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "suffix_trees.py").write_text(f"raise {request.param}")
    return {"PYTHONPATH": str(tmp_path / "site")}


def test_a_package_that_does_not_load(run, broken):
    words = "the package suffix_trees could not be loaded: x.so"
    said = run(*LPS, "suffix-tree", env=broken, status=2).stderr
    assert said.startswith(f"error: {words}")
    assert ("too little memory" in said) == ("segment" in said)
    code = "import qsubstr\ntry: qsubstr.lps('a', solver='suffix-tree')\n"
    code += "except qsubstr.Error as fault: print(isinstance(fault, ImportError), fault)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | broken, text=True
    )
    assert printed.startswith(f"True {words}")


@pytest.mark.slow
def test_under_a_low_cap_on_memory(run):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    said = run(*LPS, "qiskit", preexec_fn=cap, status=2).stderr
    assert "memory" in said
    assert "ImportError" not in said


@pytest.mark.parametrize(
    "command",
    [
        "verify lean --up-to 100000000",
        "verify narrow --up-to 2000",
        f"estimate lcs 100 --iterations {10**400}",
        f"circuit lps --strings aa --length 1 --iterations {10**400}",
    ],
    ids=range(4),
)
def test_numbers_have_limits(run, command):
    assert "past its limit" in run(*command.split(), status=2).stderr


def test_numbers_have_limits_in_python():
    circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
    endless = qsubstr.search_circuit("lps", "011", length=2, iterations=10**15)
    for call in (
        lambda: qsubstr.sample_success("lps", "aa", trials=10**15),
        lambda: circuit.success_on("grid", shots=10**15),
        lambda: qsubstr.QiskitSampler().run([circuit.to_qiskit()], shots=10**15),
        endless.probabilities,
    ):
        with pytest.raises(qsubstr.TooLarge):
            call()
