"""The exercises: their sources, the notebooks and pages made from them, and the command line.

A student's notebook calls :func:`begin`, :func:`check`, :func:`solved` and :func:`summary`.
"""

from .session import begin, check, load, solved, summary

__all__ = ["begin", "check", "load", "solved", "summary"]
