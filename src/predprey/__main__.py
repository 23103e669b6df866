from predprey.tools.cli import main

main()
