"""Cover problems, latin squares and word lists."""
