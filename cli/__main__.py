from pokerdojo.cli import main

main()
