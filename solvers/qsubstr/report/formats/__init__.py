"""The forms that a report is written in: an HTML page, Markdown, CSV and LaTeX."""
