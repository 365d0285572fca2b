from rahmen.cli import main

main()
