"""How long one evaluation of each method's sample takes, with and without its uncertainty."""

from functools import partial
from timeit import repeat

from benchapp.methods.registry import METHODS, evaluate
from benchapp.methods.sheet import read_sheet
from tests.methods.sheets import sample


def main():
    print("| Method | With uncertainty (ms) | Without (ms) |\n|---|---:|---:|")
    for method in METHODS:
        run = partial(evaluate, method, read_sheet(sample(method))[1])
        best = [
            min(repeat(partial(run, uncertainty=each), number=20, repeat=5)) / 20 for each in (True, False)
        ]
        print(f"| `{method}` | {best[0] * 1000:.2f} | {best[1] * 1000:.2f} |")


if __name__ == "__main__":
    main()
