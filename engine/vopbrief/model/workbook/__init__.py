"""An Excel workbook as a model: its inputs, its proof against Excel's stored values, and its draws."""
