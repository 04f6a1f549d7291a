"""The keys of the input: what each means, and how its value is read."""
