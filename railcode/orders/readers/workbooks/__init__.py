"""Spreadsheets: xlsx, xlsb, xls, ods and Excel's XML of 2003.

The library calamine reads the values quickly, but not how they are shown. So each format's reader
also scans the file for a `SheetMetadata`: what is hidden or struck out, number formats, comments
and unsaved formulas. Read `sheets.py` first: it combines the two into order lines.
"""
