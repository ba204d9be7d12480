"""The command line. Commands import the package inside their bodies, so that help stays quick."""
