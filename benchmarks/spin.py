"""Work that splits perfectly, to show what this machine's second core is worth."""

import os
import sys

steps, processes = map(int, sys.argv[1:])
child = os.fork() if processes == 2 else 0
for _ in range(steps // processes):
    pass
if child:
    os.wait()
