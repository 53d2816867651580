"""Times a peer as bestCpuSeconds in test/bench/measure.ts times GridMend."""

import time

WARM_UP_SECONDS = 0.5


def best_cpu_seconds(run, repeats, prepare=lambda: None, clock=time.process_time):
    """The least CPU time of `repeats` calls after a warm-up, and the last result. What `prepare` does is not timed."""

    def once():
        prepared = prepare()
        started = clock()
        result = run(prepared)
        return clock() - started, result

    spent = 0
    while spent < WARM_UP_SECONDS:
        spent += once()[0]
    runs = [once() for _ in range(repeats)]
    return min(seconds for seconds, _ in runs), runs[-1][1]
