"""Bytes, text and cells in and out of files, whatever they mean."""
