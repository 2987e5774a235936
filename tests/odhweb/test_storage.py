import errno
import os

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from odhweb.storage import delete_abandoned_files


def test_a_file_has_no_name_until_it_is_whole_and_none_if_the_disk_fills(settings):
    class Filling(ContentFile):
        def chunks(self, chunk_size=None):
            yield b"the first half"
            assert not default_storage.exists("drawing")
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        default_storage.save("drawing", Filling(b""))
    assert list(settings.MEDIA_ROOT.iterdir()) == []


def test_a_file_that_appears_meanwhile_is_not_replaced(settings):
    class Overtaken(ContentFile):
        def chunks(self, chunk_size=None):
            default_storage.save("note.pdf", ContentFile(b"issued"))
            yield b"late"

    late = default_storage.save("note.pdf", Overtaken(b""))
    assert {path.name: path.read_bytes() for path in settings.MEDIA_ROOT.iterdir()} == {
        "note.pdf": b"issued",
        late: b"late",
    }


def test_what_a_killed_write_left_is_deleted_once_it_is_old(tmp_path):
    (tmp_path / "notes").mkdir()
    for name in (".old.unfinished", ".new.unfinished", "old.pdf"):
        (tmp_path / "notes" / name).write_text("x")
        if "old" in name:
            os.utime(tmp_path / "notes" / name, (0, 0))
    delete_abandoned_files(tmp_path)
    assert {path.name for path in (tmp_path / "notes").iterdir()} == {".new.unfinished", "old.pdf"}
