"""The page in Chromium: what it downloads, how soon it is ready, how smooth it stays and how fast it computes."""
