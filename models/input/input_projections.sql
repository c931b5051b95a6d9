{{ loaded('projections') }}
