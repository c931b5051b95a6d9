{{ loaded('net_migration') }}
