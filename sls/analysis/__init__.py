"""What can be learned from a trace. Plain data comes out; drawing it is for the views."""
