import pytest

from highway_verify.files.reading import read_instance_file


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read text or bytes as a file, with `counts` and `stops` as the content of further ones."""
    folder = tmp_path_factory.mktemp("read")

    def saved(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    def run(content, counts=None, stops=None, **options):
        counts, stops = counts and saved("counts", counts), stops and saved("stops", stops)
        return read_instance_file(saved("input", content), counts=counts, stops=stops, **options)

    return run
