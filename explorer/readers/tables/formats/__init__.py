"""One module a file format, each with `read(data, options) -> Table`."""
