"""Long calls let other threads run, and stop on Ctrl-C. tests/python/run starts this."""

import faulthandler
import os
import signal
import threading
import time
import unittest
from pathlib import Path

import tdcert

# Reversed runs, for which the search leaves the bounds over twenty moves apart.
HARD = [start + step for start in range(0, 250, 5) for step in (4, 3, 2, 1, 5)]


@unittest.skipUnless(Path("/proc/self/task").is_dir(), "counts threads as Linux shows them")
class Interrupts(unittest.TestCase):
    def setUp(self):
        # A job in the background inherits an order to ignore the signal.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        faulthandler.dump_traceback_later(120, exit=True)
        self.addCleanup(faulthandler.cancel_dump_traceback_later)

    def interrupt(self, call):
        """The signal comes from a Python thread, which runs only if the call releases the GIL."""
        threads = set(os.listdir("/proc/self/task"))
        timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        self.addCleanup(timer.cancel)
        timer.start()
        with self.assertRaises(KeyboardInterrupt):
            call()
        while set(os.listdir("/proc/self/task")) - threads:
            time.sleep(0.01)
        self.assertEqual(tdcert.distance([3, 2, 1]), 2)

    def test_searches_stop(self):
        self.interrupt(lambda: tdcert.sort(HARD, time_limit=None))
        self.interrupt(lambda: tdcert.distances([HARD] * 50, time_limit=None))
        self.interrupt(lambda: tdcert.matrix([HARD, sorted(HARD)] * 5, time_limit=None))

    def test_enumerations_stop(self):
        self.interrupt(lambda: tdcert.count("9o,7o"))
        self.interrupt(lambda: sum(1 for _ in tdcert.classes("13o,11o")))

    def test_a_proof_stops_and_leaves_no_certificate(self):
        self.interrupt(lambda: tdcert.prove(21, "td21.tdcert"))
        self.assertFalse(Path("td21.tdcert").exists())
