"""The backends: the objects that run a search's circuits on a simulator or a user's sampler.

A *platform* is a place where circuits can run, and it starts one *backend* for each run. The
interface of a backend is in `search/backend.py`.

- `platforms.py`: the list of platforms. Start here.
- `on_bitslice.py`, `on_qiskit.py`, `on_cirq.py`: the backends for our own circuits, for Qiskit's
  and for Cirq's.
- `qiskit_jobs.py`, `cirq_jobs.py`: adapting circuits to a user's sampler, and sending them to it.
- `job_queue.py`: counting, retrying and cancelling the jobs on such a sampler.
- `job_states.py`: telling whether such a job failed, finished or was stopped.
- `plug_in_sampler.py`: running circuits on a simulator that another package has registered.
- `sampler_success.py`: how often one Grover circuit succeeds on such a sampler.
"""
