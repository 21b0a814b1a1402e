"""One module a subject. Every `@case` in this folder is found without being listed anywhere."""
