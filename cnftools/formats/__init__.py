"""Reading and writing files. A format is a module with `read(source)` and `write(problem)`."""
