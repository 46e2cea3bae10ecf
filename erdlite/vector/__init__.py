"""Tracing: from a fitted scene to a drawing of filled and stroked Bézier paths. `stages.py` lists the stages.

Points are complex numbers, x + iy. As in SVG, a picture covers [0, width] × [0, height] and y points down.
A constant that is marked as tuned was tuned on logos and emoji, clean and as JPEG, unless it names other pictures.
"""
