"""Run the benchmarks: `python benchmarks/run.py [kernels] [scaling] [labs] [book]`, or all of them."""

import os
import platform
import sys
from importlib import import_module

if __name__ == "__main__":
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for part in sys.argv[1:] or ("kernels", "scaling", "labs", "book"):
        import_module(part).main()
