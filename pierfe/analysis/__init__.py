"""One module for each kind of analysis: it drives the engine and fills a result."""
