"""Compile every module that has a .pxd file beside it."""

import compileall
import os
import runpy
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("bddcalc")
JOBS = os.cpu_count() or 1
GRAMMAR = Path("grammar/bddcalc.lark")
SANITIZE = bool(os.environ.get("BDDCALC_SANITIZE"))
# Algorithm S spends its time in short straight loops, which only this vectorizes; elsewhere it only slows the build.
UNROLLED = {"expansion", "melding", "merging", "node_sets", "numbering", "queues", "synthesis"}
freshness = runpy.run_path(str(PACKAGE / "_freshness.py"))

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
    "binding": False,
}


def extension(source: Path) -> Extension:
    sanitizers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if SANITIZE else []
    speed = ["-O3", "-funroll-loops"] if source.stem in UNROLLED else ["-O2"]
    optimisation = ["-O1", "-g1"] if SANITIZE else [*speed, "-g0"]
    flags = ["-fno-strict-aliasing", "-Wno-sign-compare", *sanitizers]
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(PACKAGE / "kernel/runtime")],
        depends=[str(header) for header in sorted(PACKAGE.rglob("*.h"))],
        extra_compile_args=[] if sys.platform == "win32" else [*optimisation, *flags],
        extra_link_args=sanitizers,
    )


class StampedBuild(build_ext):
    """Make the parser's tables too, and record what was built, so that a checkout can tell when it is stale."""

    def run(self) -> None:
        self.parallel = self.parallel or JOBS
        super().run()
        language = Path("" if self.inplace else self.build_lib, PACKAGE, "language/syntax")
        runpy.run_path(str(PACKAGE / "language/syntax/tables.py"))["write"](GRAMMAR, language)
        if not self.inplace:
            self.copy_file(str(GRAMMAR), str(language))
            self.copy_manual(Path(self.build_lib, PACKAGE, "manual"))
        else:
            # pip does this for a wheel; where Python may not write bytecode, a checkout would start thrice as slowly.
            compileall.compile_dir(PACKAGE, quiet=2)
            freshness["write_stamp"](PACKAGE)

    def copy_manual(self, target: Path) -> None:
        """An installed copy runs the examples and searches the pages, which a checkout has beside the package."""
        self.copy_tree("examples", str(target / "examples"))
        self.mkpath(str(target / "docs"))
        for page in sorted(Path("docs").glob("*.md")):
            self.copy_file(str(page), str(target / "docs"))


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            [extension(Path(source)) for source in freshness["compiled_modules"](PACKAGE)],
            build_dir="build/sanitized" if SANITIZE else "build/cython",
            compiler_directives=DIRECTIVES,
            nthreads=JOBS if sys.platform == "linux" else 0,
        ),
        cmdclass={"build_ext": StampedBuild},
    )
