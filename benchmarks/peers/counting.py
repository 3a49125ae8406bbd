"""Count a CNF file with Ganak: python -m benchmarks.peers.counting FILE."""

import sys

from pyganak import Counter


def count(path: str) -> int:
    counter = Counter()
    with open(path, encoding="latin-1") as lines:
        for line in lines:
            if line.startswith("p"):
                counter.new_vars(int(line.split()[2]))
            elif line.strip() and not line.startswith("c"):
                counter.add_clause(list(map(int, line.split()[:-1])))
    return counter.count()


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    print(count(sys.argv[1]))
