"""Drawings and charts as lists of shapes, in millimetres of paper. A template makes them SVG."""
