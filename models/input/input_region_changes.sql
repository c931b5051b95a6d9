{{ loaded('region_changes') }}
