"""The case's folder: the only place from which it may name other files."""

import os
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath
from typing import Any

from rebarlife.case.faults import BadValue, suggest
from rebarlife.case.sheets.sheet import Sheet, open_sheets
from rebarlife.case.values import tidy


class Folder:
    """Opens each file once. A case that came from no file has no folder.

    Attributes:
        files: Those asked for so far.
        notices: What the author should know about how they were read.
        loaded: What has been made of them, for whoever is asked for the same again.
    """

    def __init__(self, case: Path | None) -> None:
        self.case = case
        self.files: list[Path] = []
        self.notices: list[str] = []
        self.loaded: dict[object, Any] = {}
        self._found: dict[str, Path] = {}

    def find(self, name: str) -> Path:
        """Raises `BadValue` unless `name` is a file within the folder, after following every link."""
        if name not in self._found:
            self._found[name] = self._located(name)
        self.files.append(self._found[name])
        return self._found[name]

    def _located(self, name: str) -> Path:
        if self.case is None:
            raise BadValue("a case given from Python has no folder", "Give the content here, or load a case file")
        name = tidy(name)
        root, windows = self.case.parent, PureWindowsPath(name)
        path = root / name.replace("\\", "/")
        inside = "Copy the file into the case's folder, and give its path from there"
        if windows.anchor or not Path(os.path.realpath(path)).is_relative_to(root.resolve()):
            raise BadValue(f'"{name}" is not a path within the case\'s folder', inside)
        if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises for a name that is too long)
            beside = sorted(os.listdir(path.parent)) if os.path.isdir(path.parent) else []  # noqa: PTH112, PTH208
            known = (name.removesuffix(path.name) + other for other in beside)
            raise BadValue(f'"{name}" is not in the case\'s folder', suggest(name, known, otherwise=inside))
        return path

    def notify(self, notices: Iterable[str]) -> None:
        self.notices += [notice for notice in dict.fromkeys(notices) if notice not in self.notices]

    def sheets(self, path: Path) -> list[Sheet]:
        if path not in self.loaded:
            self.loaded[path] = open_sheets(path, self.notices)
        return self.loaded[path]
