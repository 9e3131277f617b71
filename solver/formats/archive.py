"""Opens zip files, xlsx workbooks among them, within a bound on what they unpack to."""

from __future__ import annotations

import io
from pathlib import PurePosixPath

from solver._sizes import MB, UNPACKED_MB
from solver.formats.findings import fail

MOST_MEMBERS = 2_000


def is_zip(content: bytes) -> bool:
    """Whether the bytes begin as a zip file does."""
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_litter(name: str) -> bool:
    """Whether a file is one that systems and spreadsheets leave beside the real ones."""
    parts = PurePosixPath(name.replace("\\", "/")).parts
    hidden = any(part.startswith((".", "~$")) and part != ".." for part in parts)
    return hidden or "__MACOSX" in parts or name.casefold().endswith(("thumbs.db", "desktop.ini"))


class Unpacker:
    """Unpacks the archives of one reading. They share one allowance, so nesting gains nothing."""

    def __init__(self) -> None:
        self._bytes_left = UNPACKED_MB.value * MB
        self._members_left = MOST_MEMBERS

    def unpack(self, file: str, content: bytes) -> dict[str, bytes]:
        """The archive's files by name."""
        import zipfile
        import zlib

        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                members = [member for member in archive.infolist() if not member.filename.endswith("/")]
                self._members_left -= len(members)
                self._bytes_left -= sum(member.file_size for member in members)
                if self._bytes_left < 0 or self._members_left < 0:
                    message = f"It unpacks to more than {UNPACKED_MB.value} MB or {MOST_MEMBERS:,} files."
                    trouble = fail(file, message, "Leave out what is not a table of the scenario.")
                elif any(member.flag_bits & 1 for member in members):
                    trouble = fail(file, "It is locked with a password.", "Save it again without one.")
                elif any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
                    trouble = fail(file, "It is packed in an unusual way.", "Make an ordinary (deflate) zip file.")
                else:
                    # Asking for the stated size keeps a member that lies about it from being inflated any further.
                    return {member.filename: archive.open(member).read(member.file_size + 1) for member in members}
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError):
            trouble = fail(file, "The file is damaged or cut short.", "Save or zip it again.")
        raise trouble
