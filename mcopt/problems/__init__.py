"""Test functions with exact derivatives, starts and known minimizers."""

from importlib import import_module

for _file in ["classic", "textbook", "papers", "control", "scalable"]:
    try:
        _module = import_module(f".{_file}", __name__)
    except Exception:
        continue
    globals().update({name: getattr(_module, name) for name in _module.__all__})
