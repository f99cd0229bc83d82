"""Builds the wheels and the stand-alone archives. `setup.py` uses it for one wheel, and `./dev wheel` for any."""
