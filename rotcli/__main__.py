from rotcli.cli.app import main

main()
