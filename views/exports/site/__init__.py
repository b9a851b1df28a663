"""The lessons as static files, which need no server and no other host."""
