"""Plain Bokeh, one file per figure. Nothing here knows Panel or the store."""
