"""One visitor's store, and the slow work that fills it."""
