from predprey_book.tools.cli import main

main()
