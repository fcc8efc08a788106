from . import res_config_settings as res_config_settings, sale_order as sale_order
