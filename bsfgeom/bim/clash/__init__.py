"""Find the bars and cast-in parts of a model that clash."""
