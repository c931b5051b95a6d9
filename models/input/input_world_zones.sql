{{ loaded('world_zones') }}
