"""One issue: opinions are numbers, so voters and candidates are in order, and sums over them take O(n)."""
