"""The exercises: their sources, the notebooks and pages made from them, and the command line.

A student's notebook calls :func:`begin`, :func:`check`, :func:`solved` and :func:`summary`, and the
student may call :func:`hint`.
"""

from .session import begin, check, hint, load, solved, summary

__all__ = ["begin", "check", "hint", "load", "solved", "summary"]
