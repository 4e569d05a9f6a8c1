"""A million rows on one Celery worker and on two, with their memory and the page times: python -m benchmarks.workers

It starts its own Redis and server, and reads memory from /proc, so it needs Linux.
"""

import re
import tempfile
import time
from pathlib import Path

from benchmarks.timing import print_machine, print_row
from tests.irrigation_site.test_recovery import SWEEP, Farm
from tests.server import wait_for

if __name__ == "__main__":
    print_machine()
    print_row(
        "Workers", "Seconds", "Peak memory a worker (MB)", "First results page (s)", "Next, limited and sorted (s)"
    )
    with tempfile.TemporaryDirectory() as folder:
        farm, workers = Farm(Path(folder)), []
        try:
            for count in (1, 2):
                workers.append(farm.start_worker())
                time.sleep(5)
                start, visitor = time.perf_counter(), farm.visitor
                sweep = SWEEP | {"values0": "25:60:1000", "values1": "150:200:1000"}
                visitor.post(f"{visitor.example('Sugar cane')}sweeps/new/", start=1_000_000, **sweep)
                path = visitor.path
                wait_for(lambda: time.sleep(0.2) or "Finished" in visitor.get(f"{path}progress/"), 600)  # type: ignore[func-returns-value]  # noqa: B023
                times = [start, time.perf_counter()]
                for query in ("", "?sort=head_loss_m&limit0=min_pressure_m&least0=30"):
                    visitor.get(path + query)
                    times.append(time.perf_counter())
                peak = max(
                    int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{one.pid}/status").read_text())[0])
                    for one in workers
                )
                print_row(count, times[1] - start, peak // 1000, times[2] - times[1], times[3] - times[2])
        finally:
            for process in farm.processes:
                process.kill()
