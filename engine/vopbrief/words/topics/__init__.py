"""The sentences of the dashboard's pages and the longer briefs, a file for each topic. Page one is in `paper`."""
