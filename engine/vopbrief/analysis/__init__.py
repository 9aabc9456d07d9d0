"""From outcomes and judgments to findings. Nothing here draws a chart or writes a sentence for the reader."""
