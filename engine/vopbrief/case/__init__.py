"""The case file. Here it is read, written and edited; `schema` gives its keys and `checks` what they must satisfy."""
