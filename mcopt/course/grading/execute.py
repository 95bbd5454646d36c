"""Runs a rebuilt notebook with nbgrader's executor, within limits of time and memory.

A cell that breaks a limit, or brings the kernel down, is struck out, and the notebook is run again
without it. Interrupting would not do: a loop in compiled code, or a bare ``except``, ignores that.
"""

import logging
import os
import shutil
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output
from nbgrader.preprocessors import Execute

from .settings import MEGABYTE, Limits
from .template import Template

#: The name of the error that a cell is given when it is struck out.
STOPPED = "Stopped"
#: The characters of output that a cell may keep, and the seconds in which a kernel must start.
_CHARACTERS = 200_000
_STARTUP = 180
_ENVIRONMENT = {
    "NBGRADER_EXECUTION": "autograde",
    "MCOPT_STRICT": "0",
    # Every core has a kernel of its own already.
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
}
SILENT = logging.Logger("mcopt", logging.CRITICAL)


class Runner:
    """Runs the notebooks of one assignment. Several threads may call :meth:`run` at once."""

    def __init__(self, template: Template, limits: Limits, files: dict[str, Path]) -> None:
        self.template, self.limits, self.files = template, limits, files
        #: Set this to end all kernels.
        self.cancelled = threading.Event()

    def run(self, nb: NotebookNode, student_id: str) -> None:
        """Fill in the notebook's outputs. Each attempt has a new kernel in a new folder."""
        struck: dict[int, str] = {}
        while True:
            if self.cancelled.is_set():
                raise InterruptedError("grading was interrupted")
            with TemporaryDirectory(prefix="mcopt", ignore_cleanup_errors=True) as folder:
                for name, path in self.files.items():
                    Path(folder, "work", name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, Path(folder, "work", name))
                Path(folder, "work").mkdir(exist_ok=True)
                kernel = _Kernel(self, Path(folder), student_id, struck)
                if kernel.complete(nb):
                    return


class _Kernel(Execute):
    """One attempt at a notebook."""

    def __init__(self, runner: Runner, folder: Path, student_id: str, struck: dict[int, str]):
        super().__init__(timeout=None, startup_timeout=_STARTUP, log=SILENT)
        self.runner, self.folder, self.student_id, self.struck = runner, folder, student_id, struck
        self.kernel_name, self.shutdown_kernel, self.record_timing = "python3", "immediate", False
        self.iopub_timeout, self.store_widget_state = 60, False
        #: The cell that is running, and the one that was when a limit was broken.
        self.index = self.blamed = -1
        self.deadline, self.room, self.reason = float("inf"), 0, ""

    def complete(self, nb: NotebookNode) -> bool:
        """Run the notebook, and say whether it reached its end or had a cell struck out."""
        finished = threading.Event()
        watcher = threading.Thread(target=self._watch, args=(finished,), daemon=True)
        watcher.start()
        try:
            self.preprocess(nb, {"metadata": {"path": str(self.folder / "work")}})
            return True
        except (DeadKernelError, TimeoutError):
            if (self.blamed if self.reason else self.index) < 0:
                raise RuntimeError(f"the kernel {self.reason or 'died'} as it started") from None
            self.struck[self.blamed if self.reason else self.index] = (
                self.reason or "crashed the kernel"
            )
            return False
        finally:
            finished.set()
            watcher.join()

    def create_kernel_manager(self) -> Any:
        manager = super().create_kernel_manager()
        manager.kernel_spec_manager = KernelSpecManager(kernel_dirs=[])  # this very Python
        if os.name == "posix" and len(str(self.folder)) < 90:  # kernels cannot then race for ports
            manager.transport, manager.ip = "ipc", str(self.folder / "k")
        manager.connection_file, manager.log = str(self.folder / "kernel.json"), SILENT
        return manager

    def start_new_kernel(self, **options: Any) -> None:
        environment = {**os.environ, **_ENVIRONMENT, "IPYTHONDIR": str(self.folder / "ipython")}
        with open(os.devnull, "wb") as nowhere:
            super().start_new_kernel(**options, env=environment, stdout=nowhere, stderr=nowhere)

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        if index == 0:
            self._start_guard()
        note, source = cell.metadata.get("mcopt"), cell.source
        if index in self.struck:
            message = f"This cell {self.struck[index]}."
            cell.outputs = [new_output("error", ename=STOPPED, evalue=message, traceback=[message])]
        elif note:
            part = self.runner.template.parts[note.part]
            self.index, self.room = index, _CHARACTERS
            self.deadline = time.monotonic() + self.runner.limits.seconds
            call = f"__import__('sys').mcopt_guard.{note.guard}{part.name, sorted(part.answers)}"
            if note.guard == "hold":  # apart, since a student's cell may begin with %%time
                self._aside(call)
                self.deadline = time.monotonic() + self.runner.limits.seconds
            elif note.guard:
                cell.source = f"{call}\n{source}"
            try:
                self.execute_cell(cell, index)
            finally:
                cell.source, self.deadline = source, float("inf")
            if note.guard == "prepare":  # nbgrader would take a mere warning for a failure
                cell.outputs = [out for out in cell.outputs if out.get("name") != "stderr"]
        return cell, resources

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        self.room -= 100 + len(str(msg["content"]))
        if self.room < 0 and msg["msg_type"] not in ("error", "execute_result"):
            return None
        return super().output(outs, msg, display_id, cell_index)

    def _start_guard(self) -> None:
        assignment = self.runner.template.assignment
        self.deadline = time.monotonic() + _STARTUP
        outputs = self._aside(
            "__import__('sys').mcopt_guard = __import__('mcopt.course.grading.guard', fromlist=['']"
            f").Guard(get_ipython(), {self.student_id!r}, {assignment!r})"
        )
        if errors := [out.evalue for out in outputs if out.output_type == "error"]:
            raise RuntimeError(f"the kernel could not load mcopt: {errors[0]}")

    def _aside(self, code: str) -> list[NotebookNode]:
        """Run code that is no part of the notebook, and return its outputs."""
        self.nb.cells.append(new_code_cell(code))
        try:
            return self.execute_cell(self.nb.cells[-1], -1, store_history=False).outputs
        finally:
            self.nb.cells.pop()

    def _watch(self, finished: threading.Event) -> None:
        """End the kernel, and whatever it has started, as soon as it breaks a limit."""
        limits, turn = self.runner.limits, 0
        family: list[psutil.Process] = []
        while not finished.wait(0.05):
            pid = getattr(getattr(self.km, "provisioner", None), "pid", None)
            with suppress(psutil.Error):
                if pid and (not family or turn % 20 == 0):
                    family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
            turn += 1
            if not self.reason:
                self.blamed = self.index
            if sum(map(_memory, family)) > limits.memory * MEGABYTE:
                self.reason = self.reason or f"used more than {limits.memory:g} MB of memory"
            elif time.monotonic() > self.deadline:
                self.reason = self.reason or f"ran out of time after {limits.seconds:g} s"
            if self.reason or self.runner.cancelled.is_set():
                for process in family:
                    with suppress(psutil.Error):
                        process.kill()


def _memory(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0
