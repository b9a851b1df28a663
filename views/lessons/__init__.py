"""Lessons, read from their files and worked out. The Lessons tab and the site both show these."""
