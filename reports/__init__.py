"""What is printed or downloaded: plots, the engineering note, door signs and workbooks."""
