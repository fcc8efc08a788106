"""Saved mail: its subject, its body, and then its attachments.

`eml.py` and `outlook.py` each parse one file format into a `MailContent`, which turns it into order
lines. Read `content.py` first.
"""
