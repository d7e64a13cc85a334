"""The workbench's pages, one module for each. routes.py gives them their addresses."""
