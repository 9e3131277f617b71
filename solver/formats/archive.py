"""Opens zip files, xlsx workbooks among them, within a bound on what they unpack to."""

from __future__ import annotations

import io
from pathlib import PurePosixPath

from solver.errors import InputError
from solver.formats.allowance import Quota, too_large
from solver.formats.findings import fail

MOST_MEMBERS = 2_000
_LISTED = b"PK\x01\x02"  # begins each entry of a zip's directory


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

    def __init__(self, quota: Quota) -> None:
        self._quota = quota
        self._members_left = MOST_MEMBERS

    def unpack(self, file: str, content: bytes) -> dict[str, bytes]:
        """The archive's files by name."""
        import zipfile
        import zlib

        # zipfile makes an object of each entry, however few the archive claims to have.
        self._members_left -= content.count(_LISTED)
        if self._members_left < 0:
            message = f"It holds more than {MOST_MEMBERS:,} files."
            raise too_large(file, message, "Leave out what is not a table of the scenario.")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                members = [member for member in archive.infolist() if not member.filename.endswith("/")]
                self._quota.spend(file, sum(member.file_size for member in members))
                if any(member.flag_bits & 1 for member in members):
                    raise fail(file, "It is locked with a password.", "Save it again without one.")
                if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
                    raise fail(file, "It is packed in an unusual way.", "Make an ordinary (deflate) zip file.")
                # Asking for the stated size keeps a member that lies about it from being inflated any further.
                return {member.filename: archive.open(member).read(member.file_size + 1) for member in members}
        except InputError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError):
            raise fail(file, "The file is damaged or cut short.", "Save or zip it again.") from None
