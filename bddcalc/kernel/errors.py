"""The ways in which the kernel gives up. Each leaves every existing diagram intact."""


class LimitReached(Exception):
    """A resource ran out."""


class OutOfMemory(LimitReached):
    """The memory budget, or the machine, refused an allocation."""

    def __init__(self, limit: int) -> None:
        super().__init__(limit)
        self.limit = limit

    def __str__(self) -> str:
        amount = f"{self.limit / 2**30:.3g}G" if self.limit >= 1000 * 2**20 else f"{self.limit / 2**20:.3g}M"
        return f"out of memory (the limit is {amount})"


class OutOfTime(LimitReached):
    """The time limit passed."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds

    def __str__(self) -> str:
        return f"out of time (the limit is {self.seconds:g} s)"


class OutOfSteps(Exception):
    """Work passed the bound that its caller set with `limits.stop_at_step`. Users never see this."""


class TooLarge(Exception):
    """A request is past a fixed limit, such as the number of variables or the nodes of one diagram."""
