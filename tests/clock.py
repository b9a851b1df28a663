"""A clock for testing deadlines without waiting for them."""

import math
import time


class Clock:
    """It stands still, except that it jumps ahead at one reading and ticks at each."""

    def __init__(self, monkeypatch, jumps_at=math.inf, by=1e6, tick=0.0):
        self.jumps_at, self.by, self.tick, self.readings = jumps_at, by, tick, 0
        monkeypatch.setattr(time, "perf_counter", self.read)

    def read(self):
        self.readings += 1
        return self.readings * self.tick + self.by * (self.readings > self.jumps_at)
