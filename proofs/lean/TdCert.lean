module
public import TdCert.Bijections
public import TdCert.Exceptions
public import TdCert.Reverse
public import TdCert.Search
