"""The dashboard: an offline web page that plots the stored benchmark results by commit."""
