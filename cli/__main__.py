from hibi.cli.main import main

main()
