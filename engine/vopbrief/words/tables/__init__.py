"""Tables for people to read. Tables for machines are the analyses' own data frames."""
