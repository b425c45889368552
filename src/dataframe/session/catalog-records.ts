export interface CatalogInfo {
  name: string;
  description: string | null;
}

export interface DatabaseInfo extends CatalogInfo {
  catalog: string | null;
  locationUri: string;
}

interface MemberInfo extends CatalogInfo {
  catalog: string | null;
  namespace: string[] | null;
  isTemporary: boolean;
}

export interface TableInfo extends MemberInfo {
  tableType: string;
}

export interface FunctionInfo extends MemberInfo {
  className: string;
}

export interface ColumnInfo extends CatalogInfo {
  dataType: string;
  nullable: boolean;
  isPartition: boolean;
  isBucket: boolean;
  isCluster: boolean;
}
