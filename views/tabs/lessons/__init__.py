"""The Lessons tab: guided walks through real runs, written as plain text files."""
