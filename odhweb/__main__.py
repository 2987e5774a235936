from odhweb.cli import main

main()
