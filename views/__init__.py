"""The page. It draws what `sls` computes."""
