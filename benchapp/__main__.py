from benchapp.cli.main import main

main()
