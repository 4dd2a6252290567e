"""Writing files without losing any of the user's."""

import errno
import hashlib
import json
import shutil
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from threading import Lock

from analog.support.errors import InputError, naming

MANIFEST = ".frame-analog.json"  # for each job done in a folder, the digest of every file that it wrote
MAKER = "made by frame-analog"  # a page or a picture that bears this can be made again, so it may be replaced
IN_THE_WAY = "this file exists and may hold your own work; choose another place, or pass --force"
_WRITING = Lock()  # one thread at a time looks at what is in a folder and changes it


def write_file(path: Path, content: bytes, force: bool = False) -> None:
    """Write one file. An existing one is replaced if it is an earlier page or picture, or by `force`."""
    with _WRITING, _reporting(path):
        if path.exists() and not force:
            old, mark = path.read_bytes(), MAKER.encode()
            if old != content and not (mark in old and mark in content):
                raise InputError(IN_THE_WAY)
        _replace([(path, content)])


def write_folder(folder: Path, files: Mapping[str, str], job: str, force: bool = False) -> None:
    """Write a job's files, and remove those that the same job left there before.

    A name may lead through subfolders, with "/". Nothing is touched if a file in the way was edited or is not the job's
    own, unless by `force`.
    """
    contents = {name: text.encode() for name, text in files.items()}
    digests = {name: _digest(content) for name, content in contents.items()}
    unfinished = f"{job}, unfinished"  # what a run that was stopped between two files may have left
    with _WRITING, _reporting(folder):
        manifest = _manifest(folder)
        earlier, begun = manifest.pop(job, {}), manifest.pop(unfinished, {})
        present = dict(_present(folder, files.keys(), earlier.keys() | begun.keys())) if folder.exists() else {}
        found = {name: _digest(path.read_bytes()) for name, path in present.items()}
        own = {name: digest for name, digest in found.items() if digest in (earlier.get(name), begun.get(name))}
        for name in found.keys() & files.keys():
            if not force and name not in own and found[name] != digests[name]:
                with naming(folder / name):
                    raise InputError(IN_THE_WAY)
        meanwhile = json.dumps(manifest | {job: own, unfinished: digests}).encode()
        _replace([(folder / MANIFEST, meanwhile), *((folder / name, content) for name, content in contents.items())])
        stale = own.keys() - files.keys()
        for name in stale:
            present[name].unlink()
        _replace([(folder / MANIFEST, json.dumps(manifest | {job: digests}, indent=1).encode())])
        for emptied in sorted({parent for name in stale for parent in Path(name).parents[:-1]}, reverse=True):
            _remove_if_empty(folder / emptied)


def _present(folder: Path, wanted: Set[str], earlier: Set[str], prefix: str = "") -> Iterator[tuple[str, Path]]:
    """The named files that exist. They are found by listing, so that no manifest can lead out of the folder."""
    for path in folder.iterdir():
        name = prefix + path.name
        if name in wanted or name in earlier:
            yield name, path
        elif path.is_dir() and any(other.startswith(f"{name}/") for other in (*wanted, *earlier)):
            yield from _present(path, wanted, frozenset() if path.is_symlink() else earlier, f"{name}/")


def _manifest(folder: Path) -> dict[str, dict[str, str]]:
    with suppress(OSError, ValueError, TypeError, AttributeError):
        return {job: dict(digests) for job, digests in json.loads((folder / MANIFEST).read_bytes()).items()}
    return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _replace(files: Iterable[tuple[Path, bytes]]) -> None:
    """Write all under other names before any takes its place, so that a full disk leaves everything as it was."""
    with ExitStack() as tidying:
        ready = []
        for path, content in files:
            for missing in reversed([parent for parent in path.parents if not parent.is_dir()]):
                missing.mkdir(exist_ok=True)
                tidying.callback(_remove_if_empty, missing)
            partial = path.with_name(f".frame-analog-{token_hex(8)}.part")
            tidying.callback(partial.unlink, missing_ok=True)
            partial.write_bytes(content)
            with suppress(OSError):  # a file that is replaced keeps its permissions, where the disk has any
                shutil.copymode(path, partial)
            ready.append((partial, path))
        for partial, path in ready:
            partial.replace(path)
        tidying.pop_all()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    with naming(path):
        try:
            yield
        except OSError as cause:
            remedy = "make room, or choose" if cause.errno in (errno.ENOSPC, errno.EDQUOT) else "choose"
            raise InputError(f"cannot be written: {cause.strerror}; {remedy} another place") from None
