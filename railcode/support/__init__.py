"""Helpers that know nothing about rail guides: files, settings, limits, dates and processes.

Each module stands alone, so import the one that you need. `files` and `settings` are the ones to
read first, because every file that railcode reads or writes goes through them.
"""
