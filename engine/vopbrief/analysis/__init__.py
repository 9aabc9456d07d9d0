"""From outcomes and judgments to `Findings`, in a folder for each question. Nothing here draws or words anything."""
